// The simplex method on a dense tableau, for a programme whose rows and columns are generated as they are needed.
// GLPK's JavaScript build cannot go on from a basis or stop at a count of work, and both are essential here.

const TOLERANCE = 1e-7;
/** A smaller pivot would ruin the tableau's accuracy. */
const LEAST_PIVOT = 1e-6;
const NEGLIGIBLE = 1e-11;
/** The first row of the tableau is the objective, and its first column the values. */
const FIRST = 1;

/** A variable of the programme, or the surplus of one of its constraints. The first row and column have neither. */
interface Label<Variable, Constraint> {
  variable?: Variable;
  constraint?: Constraint;
}

/**
 * Minimises the sum of variables that are at least 0, while each constraint's weighted sum reaches its `least`.
 * Each row of the tableau gives one basic label as a linear function of the labels of the columns.
 */
export class Simplex<Variable, Constraint extends { least: number }> {
  /** Entries of the tableau looked at. */
  work = 0;

  private readonly coefficient: (constraint: Constraint, variable: Variable) => number;
  private readonly mostColumns: number;
  /** The columns in which the pivot row is not 0. */
  private readonly filled: Int32Array;
  private rows: Float64Array[];
  private basic: Label<Variable, Constraint>[] = [{}];
  private nonbasic: Label<Variable, Constraint>[] = [{}];

  constructor(coefficient: (constraint: Constraint, variable: Variable) => number, mostVariables: number) {
    this.coefficient = coefficient;
    this.mostColumns = FIRST + mostVariables;
    this.filled = new Int32Array(this.mostColumns);
    this.rows = [new Float64Array(this.mostColumns)];
  }

  get objective(): number {
    return this.rows[0][0];
  }

  /** The variables that are above 0. */
  values(): { variable: Variable; value: number }[] {
    return this.basic.flatMap(({ variable }, row) =>
      variable !== undefined && this.rows[row][0] > TOLERANCE ? { variable, value: this.rows[row][0] } : [],
    );
  }

  /** The constraints whose dual value is above 0. */
  prices(): { constraint: Constraint; price: number }[] {
    const [costs] = this.rows;
    return this.nonbasic.flatMap(({ constraint }, column) =>
      constraint && costs[column] > 0 ? { constraint, price: costs[column] } : [],
    );
  }

  /** Does nothing if the tableau is full. */
  addVariable(variable: Variable): void {
    const added = this.nonbasic.length;
    if (added === this.mostColumns) return;
    const columns: number[] = [];
    const weights: number[] = [];
    for (const [column, { constraint }] of this.nonbasic.entries()) {
      const weight = constraint ? this.coefficient(constraint, variable) : 0;
      if (weight === 0) continue;
      columns.push(column);
      weights.push(weight);
    }
    for (const [index, row] of this.rows.entries()) {
      const { constraint } = this.basic[index];
      let entry = constraint ? this.coefficient(constraint, variable) : Number(index === 0);
      for (let term = 0; term < columns.length; term++) entry -= weights[term] * row[columns[term]];
      row[added] = entry;
    }
    this.nonbasic.push({ variable });
    this.work += this.rows.length * (columns.length + 8) + 4 * added;
  }

  addConstraint(constraint: Constraint): void {
    const width = this.nonbasic.length;
    const added = new Float64Array(this.mostColumns);
    added[0] = -constraint.least;
    for (const [column, { variable }] of this.nonbasic.entries()) {
      if (variable !== undefined) added[column] = this.coefficient(constraint, variable);
    }
    for (const [index, { variable }] of this.basic.entries()) {
      const weight = variable === undefined ? 0 : this.coefficient(constraint, variable);
      if (weight === 0) continue;
      const row = this.rows[index];
      for (let column = 0; column < width; column++) added[column] += weight * row[column];
      this.work += width;
    }
    this.rows.push(added);
    this.basic.push({ constraint });
    this.work += 8 * width;
  }

  /** Forgets the constraints with more surplus than this. */
  dropConstraints(mostSurplus: number): void {
    const stays = this.basic.map(({ constraint }, row) => !constraint || this.rows[row][0] <= mostSurplus);
    this.rows = this.rows.filter((_, row) => stays[row]);
    this.basic = this.basic.filter((_, row) => stays[row]);
  }

  /** Forgets the variables with a higher reduced cost than this, other than those that `mustStay`. */
  dropVariables(mostCost: number, mustStay: (variable: Variable) => boolean): void {
    const { nonbasic, rows } = this;
    for (let column = nonbasic.length - 1; column >= FIRST; column--) {
      const { variable } = nonbasic[column];
      if (variable === undefined || rows[0][column] <= mostCost || mustStay(variable)) continue;
      const last = nonbasic.length - 1;
      for (const row of rows) row[column] = row[last];
      nonbasic[column] = nonbasic[last];
      nonbasic.pop();
    }
  }

  /** The dual simplex method, for after constraints have been added. False if it fails or passes `mostWork`. */
  restoreFeasibility(mostWork: number): boolean {
    while (this.work < mostWork) {
      const row = this.mostInfeasibleRow();
      if (row < FIRST) return true;
      const column = this.leastRatio(this.rows[0], this.rows[row], this.nonbasic.length);
      if (column < FIRST) return false;
      this.pivot(row, column);
    }
    return false;
  }

  /** The primal simplex method, for after variables have been added. False if it fails or passes `mostWork`. */
  restoreOptimality(mostWork: number): boolean {
    const { rows } = this;
    const values = new Float64Array(rows.length);
    const falls = new Float64Array(rows.length);
    while (this.work < mostWork) {
      const column = this.mostGainfulColumn();
      if (column < FIRST) return true;
      for (let row = FIRST; row < rows.length; row++) {
        values[row] = rows[row][0];
        falls[row] = -rows[row][column];
      }
      const row = this.leastRatio(values, falls, rows.length);
      if (row < FIRST) return false;
      this.pivot(row, column);
    }
    return false;
  }

  /** By the steepest edge: each value is measured against the length of its row. */
  private mostInfeasibleRow(): number {
    const { rows } = this;
    const width = this.nonbasic.length;
    let [chosen, most] = [0, 0];
    for (let index = FIRST; index < rows.length; index++) {
      const row = rows[index];
      if (row[0] >= -TOLERANCE) continue;
      const enough = (row[0] * row[0]) / most;
      let squares = 1;
      let column = FIRST;
      for (; column < width && squares < enough; column++) squares += row[column] * row[column];
      this.work += column;
      if (squares < enough) [chosen, most] = [index, (row[0] * row[0]) / squares];
    }
    return chosen;
  }

  private mostGainfulColumn(): number {
    const { rows } = this;
    const [costs] = rows;
    let [chosen, most] = [0, 0];
    for (let column = FIRST; column < this.nonbasic.length; column++) {
      if (costs[column] >= -10 * TOLERANCE) continue;
      const enough = (costs[column] * costs[column]) / most;
      let squares = 1;
      let row = FIRST;
      for (; row < rows.length && squares < enough; row++) squares += rows[row][column] * rows[row][column];
      this.work += 2 * row;
      if (squares < enough) [chosen, most] = [column, (costs[column] * costs[column]) / squares];
    }
    return chosen;
  }

  /** Harris's ratio test: the largest pivot among those whose ratio is the least, within the tolerance. */
  private leastRatio(values: Float64Array, pivots: Float64Array, count: number): number {
    let bound = Infinity;
    for (let index = FIRST; index < count; index++) {
      if (pivots[index] > LEAST_PIVOT)
        bound = Math.min(bound, (Math.max(0, values[index]) + TOLERANCE) / pivots[index]);
    }
    let [chosen, largest] = [0, LEAST_PIVOT];
    for (let index = FIRST; index < count; index++) {
      if (pivots[index] > largest && values[index] <= bound * pivots[index])
        [chosen, largest] = [index, pivots[index]];
    }
    this.work += 2 * count;
    return chosen;
  }

  private pivot(leaving: number, entering: number): void {
    const { rows, basic, nonbasic, filled } = this;
    const pivotRow = rows[leaving];
    const inverse = 1 / pivotRow[entering];
    pivotRow[entering] = -1;
    let count = 0;
    for (let column = 0; column < nonbasic.length; column++) {
      const entry = -pivotRow[column] * inverse;
      pivotRow[column] = Math.abs(entry) > NEGLIGIBLE ? entry : 0;
      if (pivotRow[column] !== 0) filled[count++] = column;
    }
    for (const row of rows) {
      if (row === pivotRow) continue;
      const factor = row[entering];
      row[entering] = 0;
      if (Math.abs(factor) <= NEGLIGIBLE) continue;
      for (let term = 0; term < count; term++) row[filled[term]] += factor * pivotRow[filled[term]];
      this.work += count;
    }
    this.work += 4 * (rows.length + nonbasic.length);
    [basic[leaving], nonbasic[entering]] = [nonbasic[entering], basic[leaving]];
  }
}
