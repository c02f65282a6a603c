/*! __DATA__
@@ [a [named%5D tape] POST http://127.0.0.1/login Body:c6ec62aeddc9d82b (noeol)
HTTP/1.1 200 OK
inlay-request: {"password":"REDACTED","user":"ada"}
content-length: 27
date: Mon, 21 Dec 2026 17:20:19 GMT

{"access_token":"REDACTED"}
@@ [a [named%5D tape] GET http://127.0.0.1/me/REDACTED?a=1&b=2 (noeol)
HTTP/1.1 200 OK
content-length: 2
date: Mon, 21 Dec 2026 17:20:19 GMT

me
@@ [a [named%5D tape] POST http://127.0.0.1/form Body:f9c668741cac0c39 (noeol)
HTTP/1.1 200 OK
inlay-request: form {"a":"1","b":"2"}
content-length: 4
date: Mon, 21 Dec 2026 17:20:19 GMT

form
@@ [a [named%5D tape] POST http://127.0.0.1/text Body:3ba00754636e3796 (noeol)
HTTP/1.1 200 OK
inlay-request: text "plain é"
content-length: 4
date: Mon, 21 Dec 2026 17:20:19 GMT

text
@@ [a [named%5D tape] POST http://127.0.0.1/bytes Body:e75ce0c7c5821be6 (noeol)
HTTP/1.1 200 OK
inlay-request: bytes 2 06eb7d6a69ee19e5
content-length: 5
date: Mon, 21 Dec 2026 17:20:19 GMT

bytes
@@ [a [named%5D tape] GET http://127.0.0.1/flaky
NO RESPONSE UND_ERR_SOCKET

TypeError: fetch failed
@@ [a [named%5D tape] GET http://127.0.0.1/flaky #2 (noeol)
HTTP/1.1 200 OK
content-length: 5
date: Mon, 21 Dec 2026 17:20:19 GMT

flaky
*/
