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

  /** Items are numbered below `items`. Each class has room for `room` of them. */
  constructor(public classes: i32, room: i32, items: i32) {
    this.places = vector<usize>(items);
    for (let kind = 0; kind < classes; kind++) BEGINS[kind] = allocate(<f64> room * <f64> ENTRY);
  }

  clear(): void {
    for (let kind = 0; kind < this.classes; kind++) ENDS[kind] = BEGINS[kind];
  }

  @inline
  count(kind: i32): i32 {
    return <i32> ((ENDS[kind] - BEGINS[kind]) / ENTRY);
  }

  @inline
  member(kind: i32, index: i32): i32 {
    return load<i32>(BEGINS[kind] + <usize> index * ENTRY);
  }

  /** A member chosen by the top bits of a random word. */
  @inline
  anyMember(kind: i32, word: u64): i32 {
    return this.member(kind, indexOf(word, this.count(kind)));
  }

  @inline
  add(item: i32, kind: i32): void {
    const place = ENDS[kind];
    store<i32>(place, item);
    this.places[item] = place;
    ENDS[kind] = place + ENTRY;
  }

  /** Also right when `from` equals `to`, which saves callers a branch. */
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
