export default function DiscoverScreen() {
  return <main className="empty" aria-label="Discover" />;
}
