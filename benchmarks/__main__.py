"""Every speed target in one run: kernels beside their peers, the engine, frames and start-up."""

from benchmarks import engine, kernels, play, startup

for part in (kernels.main, engine.main, play.frames, startup.main):
    part()
    print(flush=True)
