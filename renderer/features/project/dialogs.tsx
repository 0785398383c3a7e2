import { Button, Group, Modal } from '@mantine/core';
import { version } from '../../../package.json';
import { COMMAND_IDS, COMMANDS } from '../../shell/menus.ts';
import { shortcutLabel } from '../../shell/shortcuts.ts';
import { useProject } from '../../state/project.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { FailureText } from '../../ui/message.tsx';
import { Facts, Note, Section } from '../../ui/parts.tsx';

const SCENE_CONTROLS: [string, string][] = [
  ['Turn', 'Drag, or arrow keys'],
  ['Move', 'Right-drag, or Shift+arrows'],
  ['Zoom', 'Wheel, or + and -'],
  ['Select or place', 'Click, or Enter'],
  ['Move a grip', 'Drag, or arrow keys'],
];

function UnsavedPrompt() {
  const answer = useProject((state) => state.answerUnsaved);
  const name = useProject((state) => state.name);
  return (
    <Modal opened={answer !== undefined} onClose={() => answer?.('cancel')} title="Save your changes?">
      <p>“{name}” has changes that are in no file yet.</p>
      <Group justify="end" gap="xs" mt="md">
        <Button variant="default" mr="auto" onClick={() => answer?.('discard')}>
          Don't save
        </Button>
        <Button variant="default" onClick={() => answer?.('cancel')}>
          Cancel
        </Button>
        <Button data-autofocus onClick={() => answer?.('save')}>
          Save
        </Button>
      </Group>
    </Modal>
  );
}

function FileFailure() {
  const failure = useProject((state) => state.fileFailure);
  const close = (): void => useProject.setState({ fileFailure: undefined });
  return (
    <Modal opened={failure !== undefined} onClose={close} title={failure?.title}>
      <Note tone="bad">{failure && <FailureText failure={failure} />}</Note>
      <Group justify="end" mt="md">
        <Button data-autofocus onClick={close}>
          OK
        </Button>
      </Group>
    </Modal>
  );
}

function Help() {
  const isOpen = useWorkspace((workspace) => workspace.isHelpOpen);
  return (
    <Modal
      opened={isOpen}
      onClose={() => useWorkspace.setState({ isHelpOpen: false })}
      title="Shortcuts and about"
      size={680}
    >
      <div className="field-row help-columns">
        <Section title="Commands">
          <Facts rows={COMMAND_IDS.map((id) => [COMMANDS[id].label, shortcutLabel(id)])} />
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

export function Dialogs() {
  return (
    <>
      <UnsavedPrompt />
      <FileFailure />
      <Help />
    </>
  );
}
