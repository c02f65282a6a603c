// From a recording to the Response that a test sees.

import { errorOf } from "../store/failure.ts";
import { NO_RESPONSE, type Recording } from "../store/message.ts";

/** Whether a response has no body, whatever its headers say. */
export function isBodiless(method: string, status: number): boolean {
  return method === "HEAD" || [204, 205, 304].includes(status);
}

/** A recording whose `content-length`, if it has one, is that of its body. */
export function withTrueLength(
  recording: Recording,
  method: string,
): Recording {
  // There it tells the length of a body that was not sent.
  if (method === "HEAD" || recording.status === 304) return recording;
  const length = isBodiless(method, recording.status)
    ? 0
    : recording.body.length;
  return {
    ...recording,
    headers: recording.headers.map(([name, value]) => [
      name,
      name === "content-length" ? String(length) : value,
    ]),
  };
}

export function toResponse(
  recording: Recording,
  method: string,
  signal?: AbortSignal,
): Response {
  if (recording.status === NO_RESPONSE) throw errorOf(recording);
  const { status, statusText, headers, body } = withTrueLength(
    recording,
    method,
  );
  const content = isBodiless(method, status) ? null : body;
  const stream = !content || !signal ? content : new ReadableStream({
    type: "bytes",
    // As with fetch, an abort fails a body that has not been read yet.
    pull(controller) {
      if (signal.aborted) return controller.error(signal.reason);
      if (body.length > 0) controller.enqueue(new Uint8Array(body));
      controller.close();
      controller.byobRequest?.respond(0);
    },
  });
  // fetch hands over statuses up to 999, but the constructor refuses them.
  const init = { status: Math.min(status, 599), statusText, headers };
  return withProperties(new Response(stream, init), { status, type: "basic" });
}

/** Sets what only `fetch` can set, on a response and on its clones. */
export function withProperties(
  response: Response,
  properties: Partial<Response>,
): Response {
  const clone = response.clone.bind(response);
  const all = {
    ...properties,
    clone: () => withProperties(clone(), properties),
  };
  for (const [name, value] of Object.entries(all)) {
    Object.defineProperty(response, name, { value, configurable: true });
  }
  return response;
}
