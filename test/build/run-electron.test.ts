// A shell script stands in for Electron, and its folder for the kernel's settings.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runElectron } from '../../build/run-electron.mjs';

const ABORT = 'ulimit -c 0; kill -TRAP $$';

function run(script: string, isRestricted: boolean) {
  const folder = mkdtempSync(join(tmpdir(), 'skyrounds-'));
  const printing = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  onTestFinished(() => {
    printing.mockRestore();
    rmSync(folder, { recursive: true });
  });
  const helper = join(folder, 'chrome-sandbox');
  writeFileSync(helper, '');
  writeFileSync(join(folder, 'electron'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  writeFileSync(join(folder, 'apparmor_restrict_unprivileged_userns'), isRestricted ? '1\n' : '0\n');
  const obstacle = runElectron(join(folder, 'electron'), [], folder);
  return { obstacle, helper, printed: printing.mock.calls.join() };
}

describe.skipIf(process.platform === 'win32')('running Electron', () => {
  it('gives the remedy, and a reason to use the browser, when the sandbox aborts', () => {
    const { obstacle, helper, printed } = run(ABORT, true);
    expect(obstacle).toMatch(/sandbox/);
    expect(printed).toContain(`sudo chmod 4755 '${helper}'`);
  });

  it('does not blame the sandbox on a system that allows it', () => {
    expect(run(ABORT, false)).toMatchObject({ obstacle: 'Electron could not run', printed: '' });
  });

  it('has nothing to say when the user quits', () => {
    expect(run('exit 0', true)).toMatchObject({ obstacle: undefined, printed: '' });
  });
});
