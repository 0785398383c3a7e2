import { Button, Group, Modal } from '@mantine/core';
import { cancelOpening } from '../../state/open-project.ts';
import { useProject } from '../../state/project.ts';
import { JobProgress } from '../../ui/job-progress.tsx';
import { FailureText } from '../../ui/message.tsx';
import { Note } from '../../ui/parts.tsx';
import { OutlineDialog } from './outline/outline-dialog.tsx';
import './dialogs.css';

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

function Opening() {
  const isOpening = useProject(({ opening }) => opening !== undefined);
  return (
    isOpening && (
      <div className="opening">
        <JobProgress job="open" onCancel={cancelOpening} />
      </div>
    )
  );
}

export function ProjectDialogs() {
  return (
    <>
      <OutlineDialog />
      <Opening />
      <UnsavedPrompt />
      <FileFailure />
    </>
  );
}
