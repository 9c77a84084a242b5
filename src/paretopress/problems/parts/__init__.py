"""What several families of problems share, and the longer parts of single ones."""
