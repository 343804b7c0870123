"""What each edge means to all the traffic: its demand, its closure, and the steps of its cost."""
