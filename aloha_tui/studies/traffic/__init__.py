"""Traffic: what is asked, its runs, and what is made of them."""
