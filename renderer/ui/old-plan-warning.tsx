import type { Plan } from '../../solver/plan/plan.ts';
import { warningsOf } from '../../solver/plan/read-plan.ts';
import { CommandButton } from './command-controls.tsx';
import { Note } from './parts.tsx';
import { planCommand } from './shared-commands.ts';

/** The warnings that a plan's age calls for, as against those that it was made with. */
export function ageWarningsOf(plan: Plan): string[] {
  return warningsOf(plan).filter((warning) => !plan.warnings.includes(warning));
}

export function OldPlanWarning({ plan }: { plan: Plan }) {
  return ageWarningsOf(plan).map((warning) => (
    <Note key={warning} tone="warn">
      {warning}
      <CommandButton command={planCommand} size="compact-xs" variant="default">
        Plan again
      </CommandButton>
    </Note>
  ));
}
