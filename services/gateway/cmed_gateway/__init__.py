"""HTTP, sign-in, who may see what, and the live stream. It knows no EMS rule."""
