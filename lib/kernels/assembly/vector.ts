const CACHE_LINE: u64 = 64;
const PAGE: u64 = 65536;

// The first pages hold constants and the few objects; arrays lie after them and are never freed.
let allocated = <u64> memory.size() * PAGE;

/** Allocates zeroed memory, aligned to a cache line. Unwritten pages cost only address space. */
export function allocate(bytes: f64): usize {
  const address = allocated;
  allocated = address + <u64> bytes + CACHE_LINE & ~(CACHE_LINE - 1);
  const missing = <i32> (allocated / PAGE + 1) - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
  return <usize> address;
}

/**
 * An array that is only an address, with no header and no bounds check. SIMD vectors are `v128`.
 */
@unmanaged
@final
export class Vector<T> {
  @inline
  address(index: i32): usize {
    return changetype<usize>(this) + (<usize> index << alignof<T>());
  }

  @inline
  @operator("[]")
  get(index: i32): T {
    return load<T>(this.address(index));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: T): void {
    store<T>(this.address(index), value);
  }
}

export function vector<T>(length: i32): Vector<T> {
  return changetype<Vector<T>>(allocate(<f64> length * <f64> sizeof<T>()));
}

export function vectorAt<T>(address: usize): Vector<T> {
  return changetype<Vector<T>>(address);
}
