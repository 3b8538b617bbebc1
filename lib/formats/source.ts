import type { Vartype } from "../models/terms.ts";
import { type Bytes, bytesOf, headOf, latin1Of } from "./bytes.ts";
import { Rows } from "./rows.ts";
import { Directives } from "./directives.ts";
import { type Text, textOf } from "./text.ts";
import { decompressed } from "./decompress.ts";

/** The caller's options for reading a file. */
export interface Request {
  /** The format that the caller named. */
  format?: string;
  /** The format that the file's extension stands for. */
  extensionFormat?: string;
  vartype?: Vartype;
  maxCut: boolean;
  problem?: number;
}

const SIGNATURE_BYTES = 256;

/** A reader's input: the file as bytes, text or rows, each of which is made on first use. */
export class Source {
  /** Notes for the user on whatever was assumed or ignored. */
  readonly notes: string[] = [];
  readonly directives: Directives = new Directives();
  /** The first bytes, as one character each. */
  readonly signature: string;
  readonly #content: string | Bytes;
  #text?: Text;
  #rows?: Rows;
  #isScaled = false;

  constructor(content: string | Bytes, readonly request: Request) {
    this.#content = typeof content === "string" ? content : decompressed(content);
    this.signature = typeof content === "string"
      ? ""
      : latin1Of(headOf(this.bytes, SIGNATURE_BYTES));
  }

  get bytes(): Bytes {
    const content = this.#content;
    return typeof content === "string" ? bytesOf(new TextEncoder().encode(content)) : content;
  }

  get text(): Text {
    return this.#text ??= textOf(this.#content, this.notes);
  }

  get rows(): Rows {
    return this.#rows ??= new Rows(this.text, this.directives);
  }

  /** The vartype from a directive among the lines read so far, or else from the caller. */
  get vartype(): Vartype | undefined {
    return this.directives.vartype ?? this.request.vartype;
  }

  /** The number in a comment such as `# offset=10`, once the file has been read. */
  declared(name: "offset" | "scale"): number | undefined {
    const found = this.directives.get(name);
    this.#isScaled ||= name === "scale";
    return found && this.rows.number({ line: found.line, cells: [found.value] }, 0, `the ${name}`);
  }

  /** The checks that must wait for the last line. */
  finish(): void {
    this.#rows?.requireOneDecimalMark();
    const scale = !this.#isScaled && this.directives.firstLineOf("scale");
    const ignored = scale ? { line: scale, name: "scale" } : this.directives.ignored;
    if (!ignored) return;
    this.notes.push(
      `line ${ignored.line} is taken as a comment, and sets no ${ignored.name}`,
    );
  }
}
