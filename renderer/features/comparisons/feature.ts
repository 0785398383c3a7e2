import type { Feature } from '../../ui/feature.ts';
import { AlgorithmTable } from './algorithm-table.tsx';
import { FleetChart } from './fleet-chart.tsx';

export const comparisonsFeature: Feature = {
  tabs: [
    { id: 'fleet-size', title: 'Fleet size', Content: FleetChart, needsLatencies: true },
    { id: 'algorithms', title: 'Algorithms', Content: AlgorithmTable, needsLatencies: true },
  ],
};
