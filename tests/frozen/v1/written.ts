export {};

/*! __DATA__
@@ bytes.bin (base64)
ACVKb5S53gMoTXKXvOEGK1B1mr/kCS5TeJ3C5wwxVnugxeoPNFl+o8jtEjdcgabL8BU6X4SpzvMY
PWKHrNH2G0Bliq/U+R5DaI2y1/whRms=
@@ dir/é.bat (crlf)
one
two
@@ empty
@@ long.txt (gzip, base64)
H4sIAAAAAAAAAyvJSFUoTsxNVcjJzEvlKhnljYYEF75UAADJXlpUMAIAAA==
@@ mixed (noeol, escaped)
a\u{d}
b
c
@@ "notes (2)"
1
@@ style.css (escaped)
/* a *\/\u{20}
\@@ b
<\/script>\u{a0}\\/
*/
