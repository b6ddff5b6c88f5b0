import { Fragment, type ReactNode } from 'react';

export function Facts({
  facts,
}: {
  facts: readonly (readonly [title: string, value: ReactNode])[];
}): ReactNode {
  return (
    <dl className="facts">
      {facts.map(([title, value], at) => (
        <Fragment key={at}>
          <dt>{title}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
