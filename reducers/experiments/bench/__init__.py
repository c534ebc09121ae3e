"""Cases × engines × peers under limits, with stored results and their summaries."""
