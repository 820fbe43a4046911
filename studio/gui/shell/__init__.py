"""The frame of the app: menus, docks, the resource tree and the Rebuild control."""
