import { Modal } from '@mantine/core';
import { create } from 'zustand';
import { version } from '../../package.json';
import { shortcutLabel, type Command } from '../ui/command.ts';
import { Facts, Section } from '../ui/parts.tsx';

const useHelp = create(() => ({ isOpen: false }));

export const helpCommand: Command = {
  id: 'help',
  label: 'Shortcuts and about',
  shortcut: 'F1',
  menu: { title: 'Help', group: 1 },
  worksInFields: true,
  run: () => useHelp.setState({ isOpen: true }),
};

const SCENE_CONTROLS: [string, string][] = [
  ['Turn', 'Drag, or arrow keys'],
  ['Move', 'Right-drag, or Shift+arrows'],
  ['Zoom', 'Wheel, or + and -'],
  ['Select or place', 'Click, or Enter'],
  ['Move a handle', 'Drag, or arrow keys'],
];

export function Help({ commands }: { commands: Command[] }) {
  const { isOpen } = useHelp();
  return (
    <Modal
      opened={isOpen}
      onClose={() => useHelp.setState({ isOpen: false })}
      title="Shortcuts and about"
      size={680}
    >
      <div className="field-row help-columns">
        <Section title="Commands">
          <Facts rows={commands.map((command) => [command.label, shortcutLabel(command)])} />
        </Section>
        <div className="stack">
          <Section title="In the scene">
            <Facts rows={SCENE_CONTROLS} />
          </Section>
          <Section title={`Skyrounds ${version}`}>
            <p>
              Plans are checked against the model, and the model is not the site: it has no wires, trees or
              people. No plan from Skyrounds has been flown by its makers.
            </p>
            <p className="help">
              After Asghar, Smith and Sundaram, “Multi-Robot Routing for Persistent Monitoring with Latency
              Constraints”. Free software under the GNU General Public License, version 3, with no warranty.
            </p>
          </Section>
        </div>
      </div>
    </Modal>
  );
}
