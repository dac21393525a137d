"""What the readers of rows and columns share: splitting lines, and finding the edges among the cells."""
