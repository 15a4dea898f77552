"""Mass decontamination units."""
