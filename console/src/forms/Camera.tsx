import { useEffect, useRef, useState } from "preact/hooks";
import { Notice } from "../design/Notice";

export function Camera({ onRead }: { onRead: (text: string) => void }) {
  const video = useRef<HTMLVideoElement>(null);
  const [failed, setFailed] = useState(false);
  useEffect(() => {
    const closed = new AbortController();
    import("./barcodes")
      .then(({ watchForBarcode }) => watchForBarcode(video.current as HTMLVideoElement, closed.signal))
      .then(
        (text) => text && onRead(text),
        () => setFailed(true),
      );
    return () => closed.abort();
  }, [onRead]);
  if (failed) {
    return <Notice tone="warning">The camera could not be opened. Allow it in the browser, or type the tag.</Notice>;
  }
  return (
    <>
      <video ref={video} class="viewfinder" muted playsInline />
      <p class="quiet">Hold the tag's barcode or QR code in the picture.</p>
    </>
  );
}
