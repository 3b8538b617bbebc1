import { Vector, vector } from "../vector";

/** Items sorted into classes, with O(1) moves and O(1) access to any member of a class. */
@final
export class ClassLists {
  private members: Vector<i32>;
  /** Where each item lies in `members`. */
  private places: Vector<i32>;
  /** The place after the last member of each class. */
  private ends: Vector<i32>;

  /** Items are numbered below `items`. Each class has room for `room` of them. */
  constructor(private classes: i32, private room: i32, items: i32) {
    this.members = vector<i32>(classes * room);
    this.places = vector<i32>(items);
    this.ends = vector<i32>(classes);
  }

  clear(): void {
    for (let kind = 0; kind < this.classes; kind++) this.ends[kind] = kind * this.room;
  }

  @inline
  count(kind: i32): i32 {
    return this.ends[kind] - kind * this.room;
  }

  @inline
  member(kind: i32, index: i32): i32 {
    return this.members[kind * this.room + index];
  }

  @inline
  add(item: i32, kind: i32): void {
    const ends = this.ends, place = ends[kind];
    this.members[place] = item;
    this.places[item] = place;
    ends[kind] = place + 1;
  }

  /** Also right when `from` equals `to`, which saves callers a branch. */
  @inline
  move(item: i32, from: i32, to: i32): void {
    const members = this.members, places = this.places, ends = this.ends;
    const last = ends[from] - 1, filler = members[last], gap = places[item];
    ends[from] = last;
    members[gap] = filler;
    places[filler] = gap;
    const place = ends[to];
    members[place] = item;
    places[item] = place;
    ends[to] = place + 1;
  }
}
