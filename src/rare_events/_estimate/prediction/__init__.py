"""Few solves: predict where G fails, then correct the prediction with a few true solves."""
