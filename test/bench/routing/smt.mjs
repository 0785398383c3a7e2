// The decision problem as a constraint program on Z3, with a bound on the period as in Drucker, Penn and Strichman.
// For each period in turn, one Boolean says that a robot leaves a vertex for another at a given tick.
import { init, Z3_lbool } from 'z3-solver';

const modulo = (value, period) => ((value % period) + period) % period;

function arcsOf({ travel }, period) {
  const vertices = [...travel.keys()];
  const passesAnother = (from, to) =>
    vertices.some(
      (via) => via !== from && via !== to && travel[from][via] + travel[via][to] <= travel[from][to],
    );
  return vertices.flatMap((from) =>
    vertices
      .filter((to) => !passesAnother(from, to))
      .flatMap((to) =>
        Array.from({ length: period }, (_, tick) => ({
          name: `x${from}_${to}_${tick}`,
          from,
          to,
          tick,
          length: from === to ? 1 : travel[from][to],
        })),
      ),
  );
}

function formula({ latency }, robots, period, arcs) {
  const names = (some) => some.map(({ name }) => name).join(' ');
  const lines = arcs.map(({ name }) => `(declare-const ${name} Bool)`);
  for (const [vertex, limit] of latency.entries()) {
    const [leaving, entering] = [
      arcs.filter(({ from }) => from === vertex),
      arcs.filter(({ to }) => to === vertex),
    ];
    for (let tick = 0; tick < period; tick++) {
      const out = leaving.filter((arc) => arc.tick === tick);
      const into = entering.filter((arc) => (arc.tick + arc.length) % period === tick);
      const weights = [...out.map(() => 1), ...into.map(() => 1)].join(' ');
      lines.push(
        `(assert ((_ pbeq ${into.length} ${weights}) ${names(out)} ${into.map(({ name }) => `(not ${name})`).join(' ')}))`,
      );
      lines.push(`(assert (or ${names(leaving.filter((arc) => modulo(arc.tick - tick, period) < limit))}))`);
    }
  }
  // Every robot is on exactly one arc as a period ends.
  const laps = (arc) => Math.floor((arc.tick + arc.length) / period);
  const crossing = arcs.filter(laps);
  lines.push(`(assert ((_ pble ${robots} ${crossing.map(laps).join(' ')}) ${names(crossing)}))`);
  return lines.join('\n');
}

/** Splits the arcs in use into cycles. One that takes several periods carries as many robots. */
function walksOf(used, period) {
  const walks = [];
  while (used.length > 0) {
    const cycle = [used.pop()];
    for (;;) {
      const { to, tick, length } = cycle.at(-1);
      const follows = (arc) => arc.from === to && arc.tick === (tick + length) % period;
      if (follows(cycle[0])) break;
      cycle.push(...used.splice(used.findIndex(follows), 1));
    }
    const stops = cycle.map(({ from }) => from);
    const holds = cycle.map(({ from, to }) => Number(from === to));
    const length = cycle.reduce((total, arc) => total + arc.length, 0);
    for (let start = 0; start < length; start += period) {
      walks.push({ stops, holds, offset: modulo(start - cycle[0].tick, length) });
    }
  }
  return walks;
}

export async function startZ3() {
  const { Z3, em } = await init();

  /** The arcs in use, if the formula is found satisfiable in time. Only the solving itself is timed. */
  async function decide(script, arcs, capSeconds) {
    const config = Z3.mk_config();
    Z3.set_param_value(config, 'timeout', String(Math.ceil(1000 * capSeconds)));
    const context = Z3.mk_context(config);
    const solver = Z3.mk_solver_for_logic(context, Z3.mk_string_symbol(context, 'QF_FD'));
    Z3.solver_inc_ref(context, solver);
    Z3.solver_from_string(context, solver, script);
    const began = performance.now();
    const satisfiable = (await Z3.solver_check(context, solver)) === Z3_lbool.Z3_L_TRUE;
    const seconds = (performance.now() - began) / 1000;
    const model = satisfiable ? Z3.model_to_string(context, Z3.solver_get_model(context, solver)) : undefined;
    Z3.solver_dec_ref(context, solver);
    Z3.del_context(context);
    Z3.del_config(config);
    const chosen = new Set(model?.split('\n'));
    return { seconds, used: model && arcs.filter(({ name }) => chosen.has(`${name} -> true`)) };
  }

  return {
    /** Walks for so many robots, if Z3 finds them in time. */
    async solve(instance, robots, capSeconds) {
      let seconds = 0;
      for (let period = 1; seconds < capSeconds; period++) {
        const arcs = arcsOf(instance, period);
        const outcome = await decide(formula(instance, robots, period, arcs), arcs, capSeconds - seconds);
        seconds += outcome.seconds;
        if (outcome.used) return { seconds, walks: walksOf(outcome.used, period) };
      }
      return { seconds };
    },
    stop: () => em.PThread.terminateAllThreads(),
  };
}
