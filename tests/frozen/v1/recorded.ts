export {};

/*! __DATA__
@@ GET http://127.0.0.1:8471/moved
HTTP/1.1 302 Found
content-length: 0
date: Mon, 21 Dec 2026 12:32:43 GMT
location: /text

@@ GET http://127.0.0.1:8471/text (noeol, escaped)
HTTP/1.1 200 OK
content-length: 13
content-type: text/plain;charset=UTF-8
date: Mon, 21 Dec 2026 12:32:43 GMT
set-cookie: id=REDACTED; HttpOnly
set-cookie: lang=en

*\/
\@@ é\u{d}
end
@@ GET http://127.0.0.1:8471/binary
HTTP/1.1 200 OK
content-length: 3
date: Mon, 21 Dec 2026 12:32:43 GMT
inlay-body: base64

AP8K
@@ GET http://127.0.0.1:8471/count (noeol)
HTTP/1.1 201 Created
content-length: 1
content-type: text/plain;charset=UTF-8
date: Mon, 21 Dec 2026 12:32:43 GMT

1
@@ GET http://127.0.0.1:8471/count #2 (noeol)
HTTP/1.1 201 Created
content-length: 1
content-type: text/plain;charset=UTF-8
date: Mon, 21 Dec 2026 12:32:43 GMT

2
@@ "GET http://127.0.0.1:8471/count?token=REDACTED&q=REDACTED&glob=**\/x" (noeol)
HTTP/1.1 201 Created
content-length: 1
content-type: text/plain;charset=UTF-8
date: Mon, 21 Dec 2026 12:32:43 GMT

3
@@ GET http://127.0.0.1:8471/count Cookie:lang=en (noeol)
HTTP/1.1 201 Created
content-length: 1
content-type: text/plain;charset=UTF-8
date: Mon, 21 Dec 2026 12:32:43 GMT

4
@@ POST http://127.0.0.1:8471/count Post:user=a%2Cb Body:f47480ffde38dccf (noeol)
HTTP/1.1 201 Created
content-length: 1
content-type: text/plain;charset=UTF-8
date: Mon, 21 Dec 2026 12:32:43 GMT

5
@@ POST http://127.0.0.1:8471/count Post:user=ada Body:0ebc0c97801d1c5a (noeol)
HTTP/1.1 201 Created
content-length: 1
content-type: text/plain;charset=UTF-8
date: Mon, 21 Dec 2026 12:32:43 GMT

6
@@ POST http://127.0.0.1:8471/count Post:user=ada Body:2e296d54d93af40c (noeol)
HTTP/1.1 201 Created
content-length: 1
content-type: text/plain;charset=UTF-8
date: Mon, 21 Dec 2026 12:32:43 GMT

7
*/
