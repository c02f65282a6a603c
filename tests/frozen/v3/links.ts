/*! __DATA__
@@ "a*\/b"
b
@@ app/shared/ (type=link)
../lib
@@ escaped (type=link, escaped)
a*\/b
@@ lib/z (type=link)
z.1
@@ lib/z.1 (executable)
z
*/
