"""A picture of a page comes in, and the lines that Tesseract reads in it go out."""
