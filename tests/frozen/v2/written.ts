/*! __DATA__
@@ Makefile (indent=tab)
all:
	cc a.c
		@echo done
@@ logs/
@@ mixed.c (indent=tab, escaped)
	a
	b
\u{20}   c
@@ pure.js (escaped)
var a = /* \u{40}__PURE__ *\/ f();
//\u{23} \u{73}ourceMappingURL=a.map
@@ site.css (br, base64)
Gy8G+I2UqeNbK8Dt9QmQ+sSyGqAd9lG7AQ==
*/
