/*! __DATA__
@@ [v3] GET http://127.0.0.1/a?key=size (noeol)
HTTP/1.1 200 OK
content-length: 11

/a?key=size
@@ [v3] GET http://127.0.0.1/a?key=colour (noeol)
HTTP/1.1 200 OK
content-length: 13

/a?key=colour
@@ [v3] POST http://127.0.0.1/token Body:2cd11a9f38ec5d7f (noeol)
HTTP/1.1 200 OK
inlay-request: form {"code":"REDACTED","code_verifier":"REDACTED","grant_type":"authorization_code"}
content-length: 63
content-type: application/json

{"id_token":"eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhZGEifQ.REDACTED"}
@@ [v3] GET http://127.0.0.1/coded (noeol)
HTTP/1.1 200 OK
inlay-coding: gzip
content-length: 5

coded
*/
