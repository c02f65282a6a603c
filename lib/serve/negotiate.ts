// What a client accepts, after RFC 9110, section 12.

/** The weight of each item of an `Accept` or `Accept-Encoding` header. */
function weightsOf(header: string): Map<string, number> {
  return new Map(
    header.toLowerCase().split(",").map((item) => {
      const weight = /;\s*q\s*=([^;]*)/.exec(item)?.[1] ?? 1;
      return [item.split(";")[0].trim(), Number(weight)];
    }),
  );
}

/** Whether a client names HTML. A wildcard does not count, since scripts are asked for so. */
export function acceptsHtml(header: string | null): boolean {
  return header !== null && weightsOf(header).get("text/html")! > 0;
}

/** Clients send few different headers, so the last is worth remembering. */
let last = { header: "", weights: weightsOf("") };

/** Whether a client takes a coding, and likes it no less than none. */
export function prefersCoding(header: string | null, coding: string): boolean {
  if (header === null) return false;
  if (header !== last.header) last = { header, weights: weightsOf(header) };
  const { weights } = last;
  const others = weights.get("*") ?? 0;
  const weight = weights.get(coding) ?? weights.get(`x-${coding}`) ?? others;
  return weight > 0 && weight >= (weights.get("identity") ?? others);
}
