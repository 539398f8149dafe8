"""MAB2 on disk, on tape and as MABxml, and BAFO's package around it."""
