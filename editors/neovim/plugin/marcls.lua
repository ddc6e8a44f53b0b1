if vim.g.loaded_marcls then
  return
end
vim.g.loaded_marcls = 1

---@param name string
---@param action string the function of require('marcls') that does it
---@param options table as for nvim_create_user_command
local function command(name, action, options)
  vim.api.nvim_create_user_command('Marcls' .. name, function(call)
    require('marcls')[action](call.args ~= '' and call.args or nil, call.bang)
  end, options)
end

command('FixRecord', 'fix_record', { desc = 'Fix all safe problems in this record' })
command('FixFile', 'fix_file', { desc = 'Fix all safe problems in this file' })
command('FlipAll', 'flip_all', { desc = 'Flip every 440 to 490 and 830' })
command('LookUp', 'look_up', { desc = 'Look up this heading at the Library of Congress (online)' })
command('Select', 'select', { desc = 'Open the records that match in a new window', nargs = 1 })
command('Goto', 'go_to', { desc = 'Go to a record by its 001 or its number', nargs = 1 })
command('Delimiter', 'insert_delimiter', { desc = "Insert the record's subfield delimiter" })
command('Where', 'where', { desc = 'Say which record this is, and the profile' })
command('Open', 'open', { desc = 'Open binary MARC or MARCXML as text', nargs = '?', bang = true, complete = 'file' })
command('Export', 'export', { desc = 'Export to binary MARC', nargs = '?', bang = true, complete = 'file' })
command('Edit', 'edit', { desc = 'Edit MARCXML or any file of records as text', nargs = '?', complete = 'file' })
command('Preview', 'preview', { desc = 'Show the safe fixes of this file as a diff' })
command('Report', 'report', { desc = 'Open the HTML report of this file' })
command('Series', 'series', { desc = 'List the series of this file' })
command('Hints', 'hints', { desc = "Show or hide OCLC's labels in the leader and the 008" })
command('Restart', 'restart', { desc = 'Restart the server' })

vim.keymap.set('i', '<Plug>(marcls-delimiter)', function()
  return require('marcls').delimiter() or ''
end, { expr = true })
