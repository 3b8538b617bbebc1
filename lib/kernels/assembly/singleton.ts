// Deno checks the bounds of every WebAssembly load and store whose address is not a constant. A
// chain has one object of each class, so each is kept at a constant address, where its fields need
// no such check.

/** The single object of class T. The compiler reserves its memory once for each T. */
export function the<T>(): T {
  return changetype<T>(memory.data(offsetof<T>() + 16, 16));
}

/** Copies an object to the address at which `the<T>()` finds it. */
export function install<T>(object: T): void {
  memory.copy(changetype<usize>(the<T>()), changetype<usize>(object), offsetof<T>());
}

/** Installs an object whose constructor takes no arguments. */
export function create<T>(): void {
  install<T>(instantiate<T>());
}
