"""One module for each compiler that judges cache directories."""
