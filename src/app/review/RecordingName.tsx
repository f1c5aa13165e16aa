/** Recordings' names often differ only at their end, so a long one loses its start. */
export function RecordingName({ id, title = id }: { id: string; title?: string }) {
  return (
    <span className="grow clipped muted" dir="rtl" style={{ textAlign: 'left', flexBasis: 0 }} title={title}>
      <bdi dir="ltr">{id}</bdi>
    </span>
  );
}
