import { useColorScheme } from '@mantine/hooks';
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import type { ExportFormat } from '../../solver/export/formats.ts';
import type { TileSource } from '../../solver/map/tile-sources.ts';
import type { Theme } from '../host/host.ts';

export type UnitSystem = 'metric' | 'imperial';

interface Preferences {
  theme: Theme;
  units: UnitSystem;
  exportFormats: ExportFormat[];
  /** What was last typed for a tile server, and for elevation tiles. Neither is asked until it is turned on. */
  tileServer?: TileSource;
  elevationAddress?: string;
}

export const usePreferences = create<Preferences>()(
  persist((): Preferences => ({ theme: 'system', units: 'metric', exportFormats: ['dji', 'report'] }), {
    name: 'skyrounds-preferences',
  }),
);

export const useUnits = (): UnitSystem => usePreferences((preferences) => preferences.units);

export function useScheme(): 'light' | 'dark' {
  const system = useColorScheme('light', { getInitialValueInEffect: false });
  const theme = usePreferences((preferences) => preferences.theme);
  return theme === 'system' ? system : theme;
}
