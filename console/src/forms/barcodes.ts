import { prepareZXingModule, readBarcodes } from "zxing-wasm/reader";
import decoder from "zxing-wasm/reader/zxing_reader.wasm";

const BETWEEN_FRAMES_MS = 120;

// Left alone, the library would fetch its decoder from a public host.
prepareZXingModule({ overrides: { locateFile: () => decoder } });

/** Show the rear camera in `video` until it sees a barcode, and give that code's text. */
export async function watchForBarcode(video: HTMLVideoElement, stop: AbortSignal): Promise<string | undefined> {
  const camera = await navigator.mediaDevices.getUserMedia({ video: { facingMode: "environment", width: 1280 } });
  try {
    video.srcObject = camera;
    await video.play();
    const frame = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
    while (frame && !stop.aborted) {
      const { videoWidth: width, videoHeight: height } = video;
      Object.assign(frame.canvas, { width, height });
      frame.drawImage(video, 0, 0);
      const [code] = await readBarcodes(frame.getImageData(0, 0, width, height), { maxNumberOfSymbols: 1 });
      if (code?.isValid && !stop.aborted) return code.text;
      await new Promise((resume) => setTimeout(resume, BETWEEN_FRAMES_MS));
    }
    return undefined;
  } finally {
    for (const track of camera.getTracks()) track.stop();
  }
}
