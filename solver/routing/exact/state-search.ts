// Decides whether some number of robots can meet whole-number limits, by searching their states.
//
// A state is where each robot is bound, when it gets there, and how long each vertex can still wait. The limits
// can be met for ever exactly if a state leads back to one with the same robots and no less time in hand.

/** Whole-number times, closed under shortest paths, with no two vertices at one place and no limit under 1. */
export interface IntegerProblem {
  size: number;
  time: Int32Array;
  limit: Int32Array;
}

/** A sequence of moves that can be repeated, once the robots have swapped roles. */
export interface StateCycle {
  duration: number;
  robots: {
    /** Where it is bound at the start, and each vertex it makes for after that. A repeat is a hold of 1. */
    stops: number[];
    /** When it reaches the first. */
    eta: number;
    /** The robot whose role it takes over at the end. */
    successor: number;
  }[];
}

interface State {
  /** For each robot, `eta * size + vertex`. */
  bound: number[];
  /** For each vertex, when it next needs a robot that is not yet on its way. */
  due: number[];
  key: number;
  clock: number;
  /** The robot to move, and a bit for each vertex that it has tried. */
  mover: number;
  tried: number;
  /** Where it was last sent. */
  sent: number;
}

/** What is known of the states that have the same robots in the same places. */
interface Bucket {
  /** The `due` of those that lead nowhere, end to end. None has more time in hand everywhere than another. */
  dead: number[];
  /** The depths of those on the present path. */
  open: number[];
}

export class StateSearch {
  /** States looked at. */
  work = 0;

  private readonly integerProblem: IntegerProblem;
  private readonly robots: number;
  private readonly base: number;
  private readonly buckets = new Map<number, Bucket>();
  /** From each vertex, those worth making for: a leg that passes another vertex might as well stop there. */
  private readonly moves: number[][];
  /** How soon a robot can be at each vertex, in rows by its entry of `bound`. */
  private readonly reach: Int32Array;
  private readonly sorted: Int32Array;

  constructor(integerProblem: IntegerProblem, robots: number) {
    const { size, time } = integerProblem;
    this.integerProblem = integerProblem;
    this.robots = robots;
    this.base = StateSearch.baseOf(integerProblem);
    this.sorted = new Int32Array(robots);
    this.reach = new Int32Array(this.base * size);
    for (let index = 0; index < this.reach.length; index++) {
      this.reach[index] = Math.floor(index / time.length) + time[index % time.length];
    }
    const vertices = Array.from({ length: size }, (_, vertex) => vertex);
    const passes = (from: number, via: number, to: number): boolean =>
      via !== from &&
      via !== to &&
      time[from * size + via] + time[via * size + to] === time[from * size + to];
    this.moves = vertices.map((from) =>
      // Holding never helps a lone robot.
      vertices.filter((to) =>
        to === from ? robots > 1 || size === 1 : !vertices.some((via) => passes(from, via, to)),
      ),
    );
  }

  private static baseOf({ size, time }: IntegerProblem): number {
    return size * (Math.max(1, ...time) + 1);
  }

  /** Whether the places of so many robots can be told apart in one number. */
  static fits(integerProblem: IntegerProblem, robots: number): boolean {
    return StateSearch.baseOf(integerProblem) ** robots <= Number.MAX_SAFE_INTEGER;
  }

  /** Pauses now and then. Returns a cycle, or undefined if there is none. */
  *run(): Generator<void, StateCycle | undefined> {
    const { limit } = this.integerProblem;
    // Some robot is at the most urgent vertex at some time; the others do no worse to wait where they are bound.
    for (const others of this.placements(this.robots - 1, 0)) {
      const bound = [limit.indexOf(Math.min(...limit)), ...others];
      const cycle = yield* this.explore(this.stateOf(bound, Array.from(limit), 0));
      if (cycle) return cycle;
    }
    return undefined;
  }

  private *placements(robots: number, from: number): Generator<number[]> {
    if (robots === 0) yield [];
    for (let vertex = from; vertex < this.integerProblem.size && robots > 0; vertex++) {
      for (const rest of this.placements(robots - 1, vertex)) yield [vertex, ...rest];
    }
  }

  private *explore(root: State | undefined): Generator<void, StateCycle | undefined> {
    const path: State[] = [];
    let state = root;
    do {
      if (++this.work % 1024 === 0) yield;
      if (state) {
        const depth = this.enter(state, path);
        if (depth >= 0) return this.cycleOf(path.slice(depth), state);
      }
      state = undefined;
      const top: State | undefined = path[path.length - 1];
      const target = top ? this.nextTarget(top) : -1;
      if (top && target >= 0) state = this.after(top, target);
      else if (top) this.markDead(path);
    } while (path.length > 0);
    return undefined;
  }

  /** Puts a state on the path unless it is known to be dead. Returns the depth of a state it can stand in for, or -1. */
  private enter(state: State, path: State[]): number {
    const { size } = this.integerProblem;
    const { due } = state;
    let bucket = this.buckets.get(state.key);
    if (!bucket) this.buckets.set(state.key, (bucket = { dead: [], open: [] }));
    const { dead, open } = bucket;
    this.work += dead.length >> 8;
    for (let start = dead.length - size; start >= 0; start -= size) {
      let vertex = 0;
      while (vertex < size && dead[start + vertex] >= due[vertex]) vertex++;
      if (vertex === size) return -1;
    }
    this.work += open.length >> 5;
    for (let index = open.length - 1; index >= 0; index--) {
      const earlier = path[open[index]].due;
      let vertex = 0;
      while (vertex < size && earlier[vertex] <= due[vertex]) vertex++;
      if (vertex === size) return open[index];
    }
    open.push(path.length);
    path.push(state);
    return -1;
  }

  private markDead(path: State[]): void {
    const { size } = this.integerProblem;
    const { key, due } = path[path.length - 1];
    const bucket = this.buckets.get(key);
    path.pop();
    if (!bucket) return;
    bucket.open.pop();
    const { dead } = bucket;
    let kept = 0;
    for (let start = 0; start < dead.length; start += size) {
      let vertex = 0;
      while (vertex < size && dead[start + vertex] <= due[vertex]) vertex++;
      if (vertex === size) continue;
      for (vertex = 0; vertex < size; vertex++) dead[kept++] = dead[start + vertex];
    }
    for (let vertex = 0; vertex < size; vertex++) dead[kept++] = due[vertex];
    if (kept < dead.length) dead.length = kept;
  }

  /** Sends the mover to a vertex and runs the clock to the next arrival. Undefined if a limit is then lost. */
  private after(state: State, target: number): State | undefined {
    const { size, time, limit } = this.integerProblem;
    const bound = state.bound.slice();
    const due = state.due.slice();
    const here = bound[state.mover];
    state.sent = target;
    // With no limit under 1, a hold of 1 is as good as leaving and coming back in that time.
    bound[state.mover] = (target === here ? 1 : time[here * size + target]) * size + target;
    let elapsed = Infinity;
    for (const code of bound) {
      const vertex = code % size;
      const eta = (code - vertex) / size;
      if (eta <= due[vertex]) due[vertex] = Math.max(due[vertex], eta + limit[vertex]);
      elapsed = Math.min(elapsed, eta);
    }
    for (let robot = 0; robot < bound.length; robot++) bound[robot] -= elapsed * size;
    for (let vertex = 0; vertex < size; vertex++) due[vertex] -= elapsed;
    return this.stateOf(bound, due, state.clock + elapsed);
  }

  private stateOf(bound: number[], due: number[], clock: number): State | undefined {
    const { size } = this.integerProblem;
    const { reach, sorted } = this;
    for (let vertex = 0; vertex < size; vertex++) {
      let robot = 0;
      while (robot < bound.length && reach[bound[robot] * size + vertex] > due[vertex]) robot++;
      if (robot === bound.length) return undefined;
    }
    for (let robot = 0; robot < bound.length; robot++) {
      let place = robot;
      for (; place > 0 && sorted[place - 1] > bound[robot]; place--) sorted[place] = sorted[place - 1];
      sorted[place] = bound[robot];
    }
    let key = 0;
    for (let robot = 0; robot < bound.length; robot++) key = key * this.base + sorted[robot];
    return { bound, due, key, clock, mover: bound.indexOf(sorted[0]), tried: 0, sent: 0 };
  }

  /** The most pressing vertex that the mover has not been sent to yet, or -1. */
  private nextTarget(state: State): number {
    const { size, time } = this.integerProblem;
    const here = state.bound[state.mover];
    let target = -1;
    let least = Infinity;
    for (const to of this.moves[here]) {
      const rank = state.due[to] + time[here * size + to];
      if (rank >= least || state.tried & (1 << to)) continue;
      target = to;
      least = rank;
    }
    if (target >= 0) state.tried |= 1 << target;
    return target;
  }

  private cycleOf(states: State[], end: State): StateCycle {
    const { size } = this.integerProblem;
    const [first] = states;
    const unclaimed = first.bound.slice();
    const robots = first.bound.map((code, robot) => {
      const successor = unclaimed.indexOf(end.bound[robot]);
      unclaimed[successor] = -1;
      const sent = states.filter((state) => state.mover === robot).map((state) => state.sent);
      return { stops: [code % size, ...sent], eta: Math.floor(code / size), successor };
    });
    return { duration: end.clock - first.clock, robots };
  }
}
