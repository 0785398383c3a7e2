import { Button } from '@mantine/core';
import { IconFileImport } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { MarksFile } from '../../../solver/pipeline/import-marks.ts';
import { host } from '../../host/current-host.ts';
import { currentSettings } from '../../state/edits.ts';
import type { OpenProject } from '../../state/project.ts';
import { useLoading } from './use-loading.tsx';

interface ImportRowProps {
  project: OpenProject;
  setting: MarksFile['setting'];
  label: string;
  /** The buttons that draw the same marks. */
  children: ReactNode;
}

export function ImportRow({ project, setting, label, children }: ImportRowProps) {
  const { isLoading, notes, load } = useLoading();
  async function importFile(): Promise<void> {
    const file = await host.chooseDataFile(['kml', 'kmz', 'geojson', 'json']);
    if (file)
      await load(() => project.engine.call((engine) => engine.importMarks(currentSettings(), setting, file)));
  }
  return (
    <>
      <div className="button-row">
        {children}
        <Button
          variant="default"
          title="From KML, KMZ or GeoJSON"
          leftSection={<IconFileImport size={15} />}
          loading={isLoading}
          onClick={() => void importFile()}
        >
          {label}
        </Button>
      </div>
      {notes}
    </>
  );
}
