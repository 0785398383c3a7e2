import type { Assignment, Survey } from './survey.ts';

/** One sortie, as a circular linked list through a node that stands for the depot. */
export interface LinkedSortie {
  /** That node. */
  readonly head: number;
  robot: number;
  time: number;
}

/**
 * The sorties of a survey, in a form in which a vertex is removed or inserted in constant time. Nodes below the
 * graph's size are vertices; the rest are heads. Edits are committed or rolled back.
 */
export class LinkedSorties {
  readonly next: Int32Array;
  readonly previous: Int32Array;
  /** The vertex that each node stands for. */
  readonly vertexAt: Int32Array;
  /** Undefined for a vertex that is on no sortie. */
  readonly sortieOf: (LinkedSortie | undefined)[];
  /** Some may be empty. */
  readonly sorties: LinkedSortie[] = [];
  /** For each robot, its flights and a turnaround after each. */
  readonly busy: Float64Array;
  flightTime = 0;
  launches = 0;

  private readonly survey: Survey;
  private readonly undo: (() => void)[] = [];

  constructor(survey: Survey, assignment: Assignment) {
    const { size, depot } = survey.graph;
    this.survey = survey;
    this.next = Int32Array.from({ length: 2 * size }, (_, node) => node);
    this.previous = this.next.slice();
    this.vertexAt = this.next.slice().fill(depot, size);
    this.sortieOf = Array.from({ length: 2 * size }, () => undefined);
    this.busy = new Float64Array(survey.robots);
    for (const [robot, sorties] of assignment.entries()) {
      for (const vertices of sorties) {
        const sortie = this.emptySortie(robot);
        for (const vertex of vertices) this.link(vertex, sortie, this.previous[sortie.head]);
      }
    }
    this.commit();
  }

  isEmpty({ head }: LinkedSortie): boolean {
    return this.next[head] === head;
  }

  /** A sortie of a robot with no vertex yet. */
  emptySortie(robot: number): LinkedSortie {
    let sortie = this.sorties.find((other) => this.isEmpty(other));
    if (!sortie) {
      sortie = { head: this.survey.graph.size + this.sorties.length, robot, time: 0 };
      this.sorties.push(sortie);
      this.sortieOf[sortie.head] = sortie;
    }
    this.reassign(sortie, robot);
    return sortie;
  }

  /** The extra time of a visit to a vertex between a node and the next. */
  detour(vertex: number, after: number): number {
    const { size, time, inbound } = this.survey.graph;
    const from = this.vertexAt[after];
    const to = this.vertexAt[this.next[after]];
    return inbound[vertex * size + from] + time[vertex * size + to] - time[from * size + to];
  }

  insert(vertex: number, sortie: LinkedSortie, after: number): void {
    this.link(vertex, sortie, after);
    this.undo.push(() => this.unlink(vertex, sortie));
  }

  remove(vertex: number, sortie: LinkedSortie): void {
    const after = this.previous[vertex];
    this.unlink(vertex, sortie);
    this.undo.push(() => this.link(vertex, sortie, after));
  }

  reassign(sortie: LinkedSortie, robot: number): void {
    const former = sortie.robot;
    this.move(sortie, robot);
    this.undo.push(() => this.move(sortie, former));
  }

  commit(): void {
    this.undo.length = 0;
  }

  rollBack(): void {
    for (let edit = this.undo.pop(); edit; edit = this.undo.pop()) edit();
  }

  assignment(): Assignment {
    const assignment: Assignment = Array.from(this.busy, () => []);
    for (const { head, robot } of this.sorties) {
      const vertices: number[] = [];
      for (let node = this.next[head]; node !== head; node = this.next[node]) vertices.push(node);
      if (vertices.length > 0) assignment[robot].push(vertices);
    }
    return assignment;
  }

  private link(vertex: number, sortie: LinkedSortie, after: number): void {
    const { next, previous } = this;
    this.account(sortie, this.detour(vertex, after), this.isEmpty(sortie) ? 1 : 0);
    next[vertex] = next[after];
    previous[vertex] = after;
    previous[next[after]] = vertex;
    next[after] = vertex;
    this.sortieOf[vertex] = sortie;
  }

  private unlink(vertex: number, sortie: LinkedSortie): void {
    const { next, previous } = this;
    next[previous[vertex]] = next[vertex];
    previous[next[vertex]] = previous[vertex];
    this.sortieOf[vertex] = undefined;
    this.account(sortie, -this.detour(vertex, previous[vertex]), this.isEmpty(sortie) ? -1 : 0);
  }

  private account(sortie: LinkedSortie, seconds: number, launches: number): void {
    sortie.time += seconds;
    this.flightTime += seconds;
    this.launches += launches;
    this.busy[sortie.robot] += seconds + launches * this.survey.turnaround;
  }

  private move(sortie: LinkedSortie, robot: number): void {
    const seconds = this.isEmpty(sortie) ? 0 : sortie.time + this.survey.turnaround;
    this.busy[sortie.robot] -= seconds;
    this.busy[robot] += seconds;
    sortie.robot = robot;
  }
}
