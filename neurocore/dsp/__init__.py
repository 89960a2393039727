"""Pure numerics: filters, fractal kernels and artefact detection."""
