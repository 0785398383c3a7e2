#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { SkyroundsError } from '../errors.ts';
import { addCalibrateCommand } from './calibrate-command.ts';
import { addExportCommand } from './export-command.ts';
import { addInspectCommand } from './inspect-command.ts';
import { addPlanCommand } from './plan-command.ts';
import { addReviewCommand } from './review-command.ts';
import { addSolveCommand } from './solve-command.ts';
import { addUiCommand } from './ui-command.ts';
import { addVerifyCommand } from './verify-command.ts';

const BAD_INPUT = 2;

/** The conventional status for a fault in the program itself (EX_SOFTWARE). */
const INTERNAL_FAULT = 70;

function exitStatusOf(error: unknown): number {
  // Commander has printed its own message by now.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof SkyroundsError) {
    console.error(`${error.message}\n${error.remedy}`);
    return error.exitCode;
  }
  const cause =
    error instanceof Error ? (process.env.SKYROUNDS_DEBUG ? error.stack : error.message) : String(error);
  console.error(`Skyrounds failed: ${cause}\nPlease report it, with what SKYROUNDS_DEBUG=1 prints.`);
  return INTERNAL_FAULT;
}

const manifest = readFileSync(new URL('../../../package.json', import.meta.url), 'utf8');
const program = new Command('skyrounds')
  .description('Plans the fewest drones whose repeating loops keep a 3D reconstruction of a building fresh.')
  .version((JSON.parse(manifest) as { version: string }).version)
  .showHelpAfterError('Add --help to see the flags.')
  .exitOverride();
const commands = [
  addInspectCommand,
  addPlanCommand,
  addSolveCommand,
  addExportCommand,
  addVerifyCommand,
  addReviewCommand,
  addCalibrateCommand,
  addUiCommand,
];
for (const addCommand of commands) addCommand(program);

// A reader such as `head` may close the pipe before everything is printed.
process.stdout.on('error', () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitStatusOf(error);
}
