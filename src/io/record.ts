// Plain data as bytes, with every bit of every number kept: one line of JSON, and then the Float64Arrays that it refers
// to, in order and little-endian. What JSON cannot say is written as an object with the one key "$".

function replacerFor(arrays: Float64Array[]): (key: string, value: unknown) => unknown {
  return function (this: unknown, _key, value) {
    if (value instanceof Float64Array) {
      arrays.push(value);
      return { $: value.length };
    }
    if (Object.is(value, -0)) return { $: "-0" };
    if (typeof value === "number" && !Number.isFinite(value)) return { $: String(value) };
    if (value === undefined) return Array.isArray(this) ? { $: null } : undefined;
    if (typeof value === "function") throw new Error("A function cannot be stored.");
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    if (Object.getPrototypeOf(value) !== Object.prototype)
      throw new Error(`A ${value.constructor.name} cannot be stored.`);
    return value;
  };
}

/** The pieces of the record, to be written one after another. */
export function encodeRecord(value: unknown): Uint8Array[] {
  const arrays: Float64Array[] = [];
  const line = new TextEncoder().encode(`${JSON.stringify(value, replacerFor(arrays))}\n`);
  return [line, ...arrays.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength))];
}

export function decodeRecord(bytes: Uint8Array): unknown {
  let at = bytes.indexOf(10) + 1;
  return JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)), (_key, value) => {
    if (typeof value !== "object" || value === null || !("$" in value)) return value;
    if (typeof value.$ !== "number") return value.$ === null ? undefined : Number(value.$);
    const array = new Float64Array(value.$);
    new Uint8Array(array.buffer).set(bytes.subarray(at, at + array.byteLength));
    at += array.byteLength;
    return array;
  });
}

/** The same data with the keys of every object sorted, so that equal data has equal bytes. */
export function canonical(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(canonical);
  if (typeof value !== "object" || value === null || value instanceof Float64Array) return value;
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, each]) => [key, canonical(each)]));
}
