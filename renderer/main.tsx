import { findGroundOnChange } from './state/ground.ts';
import '@fontsource-variable/inter/wght.css';
import '@mantine/core/styles.layer.css';
import '@mantine/notifications/styles.layer.css';
import './shell/shell.css';
import './engine/no-eval.ts';
import { createRoot } from 'react-dom/client';
import { App } from './shell/app.tsx';
import { connectCommands } from './shell/connect.ts';
import { autosaveOnChange, recoverableKeys } from './state/autosave.ts';
import { openSample } from './state/open-project.ts';
import { placeOnChange } from './state/placement.ts';

async function start(): Promise<void> {
  placeOnChange();
  findGroundOnChange();
  autosaveOnChange();
  const container = Object.assign(document.createElement('div'), { id: 'app' });
  createRoot(document.body.appendChild(container)).render(<App />);

  const wasGivenFiles = await connectCommands();
  // Work that can be recovered comes before the sample.
  if (location.hash === '#sample' && !wasGivenFiles && (await recoverableKeys()).length === 0)
    await openSample();
}

void start();
