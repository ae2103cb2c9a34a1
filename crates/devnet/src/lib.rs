//! Local chains and the stand-ins for outside services.
