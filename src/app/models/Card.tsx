import type { ReactNode } from 'react';

export function Card({ title, wide, children }: { title: string; wide?: boolean; children: ReactNode }) {
  return (
    <section className={wide ? 'model-card wide' : 'model-card'} aria-label={title}>
      <h3 className="section-title">{title}</h3>
      {children}
    </section>
  );
}
