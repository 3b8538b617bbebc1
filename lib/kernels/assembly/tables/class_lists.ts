import { indexOf } from "../random";
import { allocate, Vector, vector } from "../vector";

/** Enough for the robust ensemble's 8192 replicas. */
export const MOST_CLASSES = 4097;
const ENTRY: usize = 4;

/** The address of each class's first entry, and of the one after its last. */
const BEGINS = changetype<Vector<usize>>(memory.data(4 * MOST_CLASSES, 64));
const ENDS = changetype<Vector<usize>>(memory.data(4 * MOST_CLASSES, 64));

/** Items sorted into classes, with O(1) moves and O(1) access to any member of a class. */
@final
export class ClassLists {
  /** The address of each item's entry. */
  private places: Vector<usize>;

  /** Items are numbered below `items`, and each class can hold `capacity` of them. */
  constructor(public classes: i32, capacity: i32, items: i32) {
    this.places = vector<usize>(items);
    for (let classIndex = 0; classIndex < classes; classIndex++) {
      BEGINS[classIndex] = allocate(<f64> capacity * <f64> ENTRY);
    }
  }

  clear(): void {
    for (let classIndex = 0; classIndex < this.classes; classIndex++) {
      ENDS[classIndex] = BEGINS[classIndex];
    }
  }

  @inline
  count(classIndex: i32): i32 {
    return <i32> ((ENDS[classIndex] - BEGINS[classIndex]) / ENTRY);
  }

  @inline
  member(classIndex: i32, index: i32): i32 {
    return load<i32>(BEGINS[classIndex] + <usize> index * ENTRY);
  }

  /** A member chosen by the top bits of a random word. */
  @inline
  anyMember(classIndex: i32, word: u64): i32 {
    return this.member(classIndex, indexOf(word, this.count(classIndex)));
  }

  @inline
  add(item: i32, classIndex: i32): void {
    const place = ENDS[classIndex];
    store<i32>(place, item);
    this.places[item] = place;
    ENDS[classIndex] = place + ENTRY;
  }

  /**
   * Moves an item to another class, and fills its gap with the old class's last item. It is also
   * right when `from` equals `to`, which saves callers a branch.
   */
  @inline
  move(item: i32, from: i32, to: i32): void {
    const places = this.places, gap = places[item], last = ENDS[from] - ENTRY;
    const filler = load<i32>(last);
    ENDS[from] = last;
    store<i32>(gap, filler);
    places[filler] = gap;
    const place = ENDS[to];
    ENDS[to] = place + ENTRY;
    store<i32>(place, item);
    places[item] = place;
  }
}
