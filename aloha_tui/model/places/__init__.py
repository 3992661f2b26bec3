"""Where stations and users stand, and who hears whom."""
