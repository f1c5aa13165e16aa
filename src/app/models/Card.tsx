import type { ReactNode } from 'react';

export function Card({ title, wide, children }: { title: string; wide?: boolean; children: ReactNode }) {
  return (
    <section className={wide ? 'result-card wide' : 'result-card'} aria-label={title}>
      <h3>{title}</h3>
      {children}
    </section>
  );
}
