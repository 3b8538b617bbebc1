import { rateOf } from "../math";
import { below, uniform } from "../random";
import { create, install, the } from "../singleton";
import { replicas, size, spins } from "../state";
import { ClassLists } from "../tables/class_lists";
import { pickClass, sumClasses, UNROLLED, WEIGHTS } from "../tables/weighted_classes";
import { Vector, vector } from "../vector";
import { RobustCoupling } from "./robust";

function minorityOf(ups: i32): i32 {
  return min(ups, replicas - ups);
}

/**
 * Draws a site by the summed rate of its replicas, then a sign, then a replica with that sign. The
 * product of the three probabilities is the spin's rate over z, as RRR requires. A site's summed
 * rate depends only on how many of its replicas are in the minority, so the class lists hold sites
 * by that number, and a flip moves one entry rather than M.
 */
@final
export class RobustProposals {
  site: i32;
  replica: i32;
  /** By the number of up spins: the chance that a proposal at such a site is one of them. */
  private upShares: Vector<f64> = vector<f64>(replicas + 1);
  /** The replicas of each site, those that are up first. */
  private order: Vector<i32> = vector<i32>(size * replicas);
  private place: i32;
  private upsAfter: i32;

  constructor() {
    create<RobustCoupling>();
    install(new ClassLists(max(replicas / 2 + 1, UNROLLED), size, size));
  }

  @inline
  total(): f64 {
    return sumClasses<ClassLists>(the<ClassLists>().classes);
  }

  @inline
  pick(total: f64, word: u64): void {
    const site = the<ClassLists>().anyMember(pickClass(total), word);
    const ups = the<RobustCoupling>().ups[site];
    const isUp = uniform() < this.upShares[ups];
    const place = site * replicas + select(0, ups, isUp) + below(select(ups, replicas - ups, isUp));
    this.site = site;
    this.replica = this.order[place];
    this.place = place;
    this.upsAfter = ups + 1 - 2 * <i32> isUp;
  }

  @inline
  totalAfter(total: f64): f64 {
    const others = total - WEIGHTS[minorityOf(the<RobustCoupling>().ups[this.site])];
    return others + WEIGHTS[minorityOf(this.upsAfter)];
  }

  @inline
  denseCost(cost: f64): f64 {
    return cost;
  }

  @inline
  commit(): void {
    const site = this.site;
    const order = this.order;
    const before = the<RobustCoupling>().ups[site];
    const after = this.upsAfter;
    const border = site * replicas + min(before, after);
    order[this.place] = order[border];
    order[border] = this.replica;
    the<RobustCoupling>().ups[site] = after;
    the<ClassLists>().move(site, minorityOf(before), minorityOf(after));
  }

  tune(): void {
    const actions = the<RobustCoupling>().actions;
    the<RobustCoupling>().tune();
    for (let ups = 0; ups <= replicas; ups++) {
      const upRate = ups * rateOf(actions[ups]);
      const sum = upRate + (replicas - ups) * rateOf(actions[replicas - ups]);
      WEIGHTS[minorityOf(ups)] = sum;
      this.upShares[ups] = upRate / sum;
    }
  }

  rebuild(): void {
    the<RobustCoupling>().rebuild();
    the<ClassLists>().clear();
    for (let site = 0; site < size; site++) {
      const ups = the<RobustCoupling>().ups[site];
      let nextUp = site * replicas, nextDown = nextUp + ups;
      for (let replica = 0; replica < replicas; replica++) {
        if (spins[replica * size + site] > 0) this.order[nextUp++] = replica;
        else this.order[nextDown++] = replica;
      }
      the<ClassLists>().add(site, minorityOf(ups));
    }
  }
}
