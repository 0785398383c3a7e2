import type { Theme } from '../../host/host.ts';
import { usePreferences, type UnitSystem } from '../../state/preferences.ts';
import type { Command } from '../../ui/command.ts';
import type { Feature } from '../../ui/feature.ts';

function themeCommand(id: string, label: string, theme: Theme): Command {
  return {
    id,
    label,
    menu: { title: 'View', group: 2 },
    run: () => usePreferences.setState({ theme }),
    isChecked: () => usePreferences.getState().theme === theme,
  };
}

function unitsCommand(id: string, label: string, units: UnitSystem): Command {
  return {
    id,
    label,
    menu: { title: 'View', group: 3 },
    run: () => usePreferences.setState({ units }),
    isChecked: () => usePreferences.getState().units === units,
  };
}

export const preferencesFeature: Feature = {
  commands: [
    themeCommand('themeSystem', "The system's theme", 'system'),
    themeCommand('themeLight', 'Light theme', 'light'),
    themeCommand('themeDark', 'Dark theme', 'dark'),
    unitsCommand('unitsMetric', 'Metric units', 'metric'),
    unitsCommand('unitsImperial', 'Imperial units', 'imperial'),
  ],
};
