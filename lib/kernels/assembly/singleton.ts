// Deno checks the bounds of every WebAssembly load and store whose address is not a constant. A
// chain has one object of each class, so each is kept at a constant address and its fields are free.

/** The object of this class. */
export function the<T>(): T {
  return changetype<T>(memory.data(offsetof<T>() + 16, 16));
}

/** Makes a new object the one of its class. */
export function install<T>(object: T): void {
  memory.copy(changetype<usize>(the<T>()), changetype<usize>(object), offsetof<T>());
}

/** Installs an object whose constructor takes no arguments. */
export function create<T>(): void {
  install<T>(instantiate<T>());
}
