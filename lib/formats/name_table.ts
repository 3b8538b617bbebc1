const SEED = crypto.getRandomValues(new Int32Array(1))[0];

/** The seed is random, so that nobody can craft a file whose names all collide. */
function hashOf(name: string): number {
  let hash = SEED;
  for (let at = 0; at < name.length; at++) {
    hash = Math.imul(hash ^ name.charCodeAt(at), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/**
 * A hash table from names to sites. With a `Map`, look-ups took half of the time to read a file.
 */
export class NameTable {
  /** Each slot is a pair (hash, site + 1). Collisions are resolved by linear probing. */
  #slots = new Int32Array(64);
  #count = 0;
  readonly #names: string[] = [];

  #slotOf(hash: number, name?: string): number {
    const slots = this.#slots, mask = slots.length - 2;
    let slot = 2 * hash & mask;
    while (
      slots[slot + 1] > 0 && !(slots[slot] === hash && this.#names[slots[slot + 1] - 1] === name)
    ) {
      slot = slot + 2 & mask;
    }
    return slot;
  }

  get(name: string): number | undefined {
    const found = this.#slots[this.#slotOf(hashOf(name), name) + 1];
    return found > 0 ? found - 1 : undefined;
  }

  /** The name must be new, and sites must come in rising order. */
  set(name: string, site: number): void {
    while (this.#names.length < site) this.#names.push("");
    this.#names.push(name);
    this.#place(hashOf(name), site + 1);
    if (4 * ++this.#count <= this.#slots.length) return;
    const old = this.#slots;
    this.#slots = new Int32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot += 2) {
      if (old[slot + 1] > 0) this.#place(old[slot], old[slot + 1]);
    }
  }

  #place(hash: number, entry: number): void {
    const slot = this.#slotOf(hash);
    this.#slots[slot] = hash;
    this.#slots[slot + 1] = entry;
  }
}
