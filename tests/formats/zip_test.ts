import fc from "fast-check";
import { fromBase64 } from "../../lib/base/bytes.ts";
import { viewOf } from "../../lib/formats/binary.ts";
import { unzipped } from "../../lib/formats/zip.ts";
import { InputError } from "../../mod.ts";
import { assert, assertRefuses } from "../support/assert.ts";

// Python's zipfile wrote them: a stored member "a" and a deflated one "b".
const ARCHIVES = {
  commented:
    "UEsDBBQAAAAAAAAAIQCPJAoSBAAAAAQAAAABAAAAYXNwaW5QSwMEFAAAAAgAAAAhAHPgAlUKAAAAZAAAAAEAAABiS89JLC5Opy0BAFBLAQIUAxQAAAAAAAAAIQCPJAoSBAAAAAQAAAABAAAAAAAAAAAAAACAAQAAAABhUEsBAhQDFAAAAAgAAAAhAHPgAlUKAAAAZAAAAAEAAAAAAAAAAAAAAIABIwAAAGJQSwUGAAAAAAIAAgBeAAAATAAAAAUAaGVsbG8=",
  wide:
    "UEsDBC0AAAAAAAAAIQCPJAoS//////////8BABQAYQEAEAAEAAAAAAAAAAQAAAAAAAAAc3BpblBLAwQtAAAACAAAACEAc+ACVf//////////AQAUAGIBABAAZAAAAAAAAAAKAAAAAAAAAEvPSSwuTqctAQBQSwECLQMtAAAAAAAAACEAjyQKEv//////////AQAUAAAAAAAAAAAAgAEAAAAAYQEAEAAEAAAAAAAAAAQAAAAAAAAAUEsBAi0DLQAAAAgAAAAhAHPgAlX//////////wEAHAAAAAAAAAAAAIAB/////2IBABgAZAAAAAAAAAAKAAAAAAAAADcAAAAAAAAAUEsGBiwAAAAAAAAALQAtAAAAAAAAAAAAAgAAAAAAAAACAAAAAAAAAI4AAAAAAAAAdAAAAAAAAABQSwYHAAAAAAIBAAAAAAAAAQAAAFBLBQYAAAAAAgACAI4AAAB0AAAAAAA=",
  streamed:
    "UEsDBBQACAAAAAAAIQAAAAAAAAAAAAAAAAABAAAAYXNwaW5QSwcIjyQKEgQAAAAEAAAAUEsDBBQACAAIAAAAIQAAAAAAAAAAAAAAAAABAAAAYkvPSSwuTqctAQBQSwcIc+ACVQoAAABkAAAAUEsBAhQDFAAIAAAAAAAhAI8kChIEAAAABAAAAAEAAAAAAAAAAAAAAIABAAAAAGFQSwECFAMUAAgACAAAACEAc+ACVQoAAABkAAAAAQAAAAAAAAAAAAAAgAEzAAAAYlBLBQYAAAAAAgACAF4AAABsAAAAAAA=",
};
const CONTENT = [["a", "spin"], ["b", "glass".repeat(20)]];

const textsIn = (bytes) =>
  unzipped(bytes).map(([name, content]) => [name, new TextDecoder().decode(content)]);

Deno.test("a zip is read with a comment, with 64-bit fields, and as a stream wrote it", () => {
  for (const [kind, text] of Object.entries(ARCHIVES)) {
    assert.deepEqual(textsIn(fromBase64(text)), CONTENT, kind);
  }
});

Deno.test("a zip that states too small a size, or another packing, is refused", async () => {
  const changed = (field, value) => {
    const bytes = fromBase64(ARCHIVES.commented);
    viewOf(bytes).setUint16(
      String.fromCharCode(...bytes).lastIndexOf("PK\x01\x02") + field,
      value,
      true,
    );
    return () => textsIn(bytes);
  };
  await assertRefuses(changed(24, 10), /more than it states/);
  await assertRefuses(changed(10, 12), /other means than deflate/);
  await assertRefuses(changed(8, 1), /password/);
});

Deno.test("a damaged zip is refused, or gives nothing but true content", () => {
  const damage = fc.tuple(
    fc.constantFrom(...Object.values(ARCHIVES)),
    fc.nat(999),
    fc.nat(255),
    fc.boolean(),
  );
  fc.assert(
    fc.property(damage, ([text, place, value, isCut]) => {
      const bytes = fromBase64(text), at = place % bytes.length;
      bytes[at] = value;
      try {
        textsIn(isCut ? bytes.subarray(0, at) : bytes).forEach(([, content], k) =>
          assert.equal(content, CONTENT[k][1])
        );
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});
