import { createTheme, type CSSVariablesResolver } from '@mantine/core';

const compact = { defaultProps: { size: 'xs' } };
const field = { defaultProps: { size: 'xs', inputWrapperOrder: ['label', 'input', 'error', 'description'] } };
const instant = { transitionProps: { duration: 0 } };

export const theme = createTheme({
  fontFamily: "'Inter Variable', system-ui, sans-serif",
  fontSizes: { xs: '12.5px', sm: '13px', md: '13px' },
  primaryColor: 'brand',
  primaryShade: 7,
  defaultRadius: 5,
  cursorType: 'pointer',
  respectReducedMotion: true,
  colors: {
    brand: [
      '#ebf4fe',
      '#d3e6fb',
      '#a8cdf7',
      '#7ab2f2',
      '#549cec',
      '#3487e3',
      '#1d76d6',
      '#1266c2',
      '#0e55a3',
      '#0b4584',
    ],
    dark: [
      '#e3e7ee',
      '#c3cad6',
      '#9ba6b7',
      '#78849a',
      '#39424f',
      '#2d3541',
      '#232a34',
      '#1a1f27',
      '#14181f',
      '#0e1116',
    ],
  },
  components: {
    Button: compact,
    Checkbox: compact,
    Radio: compact,
    Switch: compact,
    SegmentedControl: { defaultProps: { size: 'xs', fullWidth: true, transitionDuration: 0 } },
    TextInput: field,
    NativeSelect: field,
    MultiSelect: field,
    ActionIcon: { defaultProps: { variant: 'subtle', color: 'gray' } },
    Menu: { defaultProps: { shadow: 'md', withInitialFocusPlaceholder: false, ...instant } },
    Popover: { defaultProps: instant },
    Modal: { defaultProps: { centered: true, closeButtonProps: { 'aria-label': 'Close' }, ...instant } },
  },
});

/** Mantine's own greys and reds are too faint for small text. */
const legible = {
  '--mantine-color-text': 'var(--ink)',
  '--mantine-color-dimmed': 'var(--muted)',
  '--mantine-color-placeholder': 'var(--faint)',
  '--mantine-color-error': 'var(--bad)',
};

export const themeVariables: CSSVariablesResolver = () => ({ variables: {}, light: legible, dark: legible });
