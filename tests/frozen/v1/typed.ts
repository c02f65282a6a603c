const lookalike = `
/*! __DATA__
@@ fake
*/`;

/* __DATA__
unnamed text
@@ plain.txt
"quotes", `backticks`, ${dollars}, \backslashes, *\/ and \u{41}

@@ -1,2 +1,3 @@ a hunk
@@ROWCOUNT
__END__
@@	"plan (draft)"	( noeol )
no end
@@ run.bat (crlf, executable)
@echo off
  */ export { lookalike };

/*! __DATA__
@@ escaped.css (escaped)
/* c *\/ \d \\/ \u{1F600}\u{20}
\@@ b
@@ spaced.bin (base64)
AP 8K

@@ GET https://example.com/?a=1
*/
