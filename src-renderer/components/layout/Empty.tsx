import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface Props {
  icon: LucideIcon;
  title: string;
  /** What to do next. */
  text: string;
  /** It stands in place of a whole screen, so its title is the screen's. */
  isScreen?: boolean;
  children?: ReactNode;
}

export function Empty({ icon: Icon, title, text, isScreen, children }: Props): ReactNode {
  const Heading = isScreen ? 'h1' : 'h2';
  return (
    <div className="empty">
      <Icon />
      <Heading>{title}</Heading>
      <p>{text}</p>
      {children && <div className="row wrap">{children}</div>}
    </div>
  );
}
