// Small pieces of layout that the panels share.
import { IconAlertTriangle, IconCircleCheck, IconCircleX, IconInfoCircle } from '@tabler/icons-react';
import { useId, type ReactNode } from 'react';
import { Message } from './message.tsx';

import './parts.css';

export type Tone = 'good' | 'warn' | 'bad' | 'plain';

const TONE_ICONS = {
  good: IconCircleCheck,
  warn: IconAlertTriangle,
  bad: IconCircleX,
  plain: IconInfoCircle,
};

/** As a ref, scrolls its element into view when it appears. */
export function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}

export function Section({ title, help, children }: { title: string; help?: string; children: ReactNode }) {
  const id = useId();
  return (
    <div className="section" role="group" aria-labelledby={id}>
      <div>
        <h3 id={id}>{title}</h3>
        {help && <p className="help">{help}</p>}
      </div>
      {children}
    </div>
  );
}

/** Names and their values. A row whose value is undefined is left out. */
export function Facts({ rows }: { rows: [name: string, value: ReactNode][] }) {
  return (
    <dl className="facts">
      {rows.map(
        ([name, value]) =>
          value !== undefined && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export function Note({ tone, children }: { tone: Tone; children: ReactNode }) {
  const Icon = TONE_ICONS[tone];
  return (
    <div className="note" data-tone={tone}>
      <Icon size={15} aria-hidden />
      <div>{children}</div>
    </div>
  );
}

export function Warnings({ warnings }: { warnings: string[] }) {
  return [...new Set(warnings)].map((warning) => (
    <Note key={warning} tone="warn">
      <Message text={warning} />
    </Note>
  ));
}

export function Swatch({ colour }: { colour: string }) {
  return <span className="swatch" style={{ background: colour }} />;
}
