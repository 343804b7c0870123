"""What every command needs to run: jobs, files, the terminal and progress."""
