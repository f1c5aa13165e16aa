export default function PoseScreen() {
  return <main className="empty" aria-label="Pose" />;
}
