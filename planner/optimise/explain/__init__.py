"""Why a plan is as it is, and what its reader should be warned of."""
