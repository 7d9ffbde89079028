/**
 * An embedded module has a character for each byte, from "(" up, and a space before it for each 86 that the byte is
 * higher. Base64 would shift repeated bytes out of step with each other, and take a third more once it is gzipped.
 */
function embeddedBytes(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === 32) bytes[length] += 86;
    else bytes[length++] += code - 40;
  }
  return bytes.subarray(0, length);
}

/** Starts an embedded module, or gives undefined where WebAssembly or its SIMD is missing or forbidden. */
export function instantiate<Exports>(embedded: string, imports: WebAssembly.Imports = {}): Exports | undefined {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(embeddedBytes(embedded)), imports).exports as Exports;
  } catch {
    return undefined;
  }
}

/** Calls `create` on first need, and remembers its result even if that is undefined. */
export function once<Value>(create: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => {
    made ??= { value: create() };
    return made.value;
  };
}
