/** How a score differs from another, to the two decimals that are shown. */
export function Change({ from, to, title }: { from?: number; to?: number; title: string }) {
  if (from === undefined || to === undefined) return null;
  const change = Number(to.toFixed(2)) - Number(from.toFixed(2));
  const [tone, sign] = change > 0.005 ? ['better', '+'] : change < -0.005 ? ['worse', '−'] : ['muted', '±'];
  return (
    <span className={`change digits ${tone}`} title={title}>
      {sign}
      {Math.abs(change).toFixed(2)}
    </span>
  );
}
