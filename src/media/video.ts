export interface VideoInfo {
  /** Counted, not taken from the header. */
  frames: number;
  /** Never rounded. For a variable rate, the mean. */
  fps: number;
  /** As displayed, after the container's rotation. */
  width: number;
  height: number;
  container: string;
  codec: string;
  /** What the user should know about a file that still plays, in whole sentences. */
  notices: string[];
}
