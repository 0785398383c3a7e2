import type { ReactNode } from 'react';

interface SceneLabelProps {
  colour: string;
  className?: string;
  title?: string;
  children: ReactNode;
}

/** A name tag with a coloured border, for use inside an `Anchor`. */
export function SceneLabel({ colour, className = '', title, children }: SceneLabelProps) {
  return (
    <span className={`scene-label ${className}`} style={{ borderColor: colour }} title={title}>
      {children}
    </span>
  );
}
