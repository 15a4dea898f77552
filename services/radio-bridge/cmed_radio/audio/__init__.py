"""Sound at 8 kHz: codecs, tones and their decoders. No I/O."""
