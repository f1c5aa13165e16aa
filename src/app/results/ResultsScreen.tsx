import './cards.css';
import './report.css';
import { Suspense, useLayoutEffect, useRef } from 'react';
import { useView } from '../state/view.ts';
import { ErrorBoundary } from '../ui/ErrorBoundary.tsx';
import { RESULTS_PAGES } from './pages.ts';
import { places } from './remembered.ts';

export default function ResultsScreen() {
  const chosen = useView((state) => state.resultsPage);
  const page = RESULTS_PAGES.find(({ id }) => id === chosen) ?? RESULTS_PAGES[0];
  const scroller = useRef<HTMLDivElement>(null);
  const place = `scroll of ${page.id}`;
  useLayoutEffect(() => void scroller.current?.scrollTo(0, Number(places.get(place) ?? 0)), [place]);
  return (
    <main className="report-screen">
      <nav className="report-list" aria-label="Results">
        {[...new Set(RESULTS_PAGES.map(({ group }) => group))].map((group) => (
          <section key={group}>
            <h2 className="section-title">{group}</h2>
            {RESULTS_PAGES.filter((other) => other.group === group).map(({ id, name }) => (
              <button
                key={id}
                aria-current={id === page.id && 'page'}
                onClick={() => useView.setState({ resultsPage: id })}
              >
                {name}
              </button>
            ))}
          </section>
        ))}
      </nav>
      <div
        className="report-page"
        key={page.id}
        ref={scroller}
        onScroll={({ currentTarget }) => places.set(place, currentTarget.scrollTop)}
      >
        <header>
          <h2>{page.name}</h2>
          <p className="muted">{page.about}</p>
        </header>
        <ErrorBoundary>
          <Suspense fallback={<div aria-busy />}>
            <page.Page />
          </Suspense>
        </ErrorBoundary>
      </div>
    </main>
  );
}
