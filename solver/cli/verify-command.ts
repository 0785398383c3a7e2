import type { Command } from 'commander';
import { VerificationError } from '../errors.ts';
import { readModel } from '../model/read-model.ts';
import { shapeModel } from '../model/shape.ts';
import { Planner } from '../pipeline/planner.ts';
import type { Plan } from '../plan/plan.ts';
import { ageWarnings } from '../plan/read-plan.ts';
import type { Verification } from '../verify/check.ts';
import { openModelOrProject, readPlanFile } from './inputs.ts';
import { verificationSummary } from './summary.ts';

export async function verifyAgainst(plan: Plan, modelPaths: readonly string[]): Promise<Verification> {
  const read = await readModel((await openModelOrProject(modelPaths)).source);
  const model = await shapeModel(read, plan.model?.shapedBy ?? {});
  const verification = await new Planner(model).verify(plan);
  const triangles = model.indices.length / 3;
  // Another model may lie far from every route, and would then pass every check.
  if (verification.passed && plan.model && plan.model.triangles !== triangles) {
    const count = `${model.name} has ${triangles} triangles, and the plan's model, ${plan.model.name}, had ${plan.model.triangles}`;
    console.error(`Warning: ${count}. Check that it is the same building, in the same coordinates.`);
  }
  return verification;
}

export function addVerifyCommand(program: Command): void {
  program
    .command('verify')
    .description('check every limit of a plan, from its tracks and the model')
    .argument('<plan>', 'a plan.json, or a project that holds a plan')
    .argument('<model...>', 'the model that it was made for')
    .option('--json', 'print JSON alone')
    .action(async (planPath: string, modelPaths: string[], options: { json?: boolean }) => {
      const plan = await readPlanFile(planPath);
      const verification = await verifyAgainst(plan, modelPaths);
      for (const warning of ageWarnings(plan)) console.error(`Warning: ${warning}`);
      console.log(options.json ? JSON.stringify(verification, null, 2) : verificationSummary(verification));
      const faults = verification.checks.flatMap((check) => check.faults);
      if (faults.length > 0)
        throw new VerificationError(`The plan fails its checks. ${faults[0]}`, 'Do not fly it. Plan again.');
    });
}
